name: validation-accuracy-plates
description: Four small plates on the default mesh and finer ones.
geometry: {kind: plate, channel_length: 20 mm, pitch: 1.5 mm}
operating: {pressure: 20 MPa, inlet_temperature: 823 K}
mesh: {levels: [coarse, medium, fine]}
report: false
cases:
  - name: tapered-Z
    geometry: {channels: 4, channel_width: 0.9 mm, depth: 0.55 mm, header_width: 4 mm, header_end_width: 1.5 mm}
    operating: {reynolds: 6000, heat_flux: 80 kW/m^2}
  - name: fast-U
    geometry:
      {channels: 3, channel_width: 0.7 mm, depth: 0.8 mm, header_width: 2.5 mm, header_end_width: 1 mm, layout: U}
    operating: {reynolds: 28000, wall_temperature: 950 K}
    mesh: {levels: [coarse]}  # its flow is unsteady, so no mesh study applies
  - name: laminar-U
    geometry:
      {channels: 3, channel_width: 1.1 mm, depth: 0.4 mm, header_width: 4 mm, header_end_width: 2 mm, layout: U}
    operating: {reynolds: 600, heat_flux: 10 kW/m^2}
  - name: metal-Z
    geometry: {channels: 2, channel_width: 0.8 mm, depth: 0.6 mm, header_width: 2 mm, header_end_width: 1.2 mm}
    solid: {material: haynes-230, cover_thickness: 0.5 mm, back_thickness: 1 mm}
    surface: {absorptivity: 0.95, emissivity: 0.88, h_external: 10 W/m^2/K, ambient_temperature: 25 degC}
    operating: {reynolds: 8000, heat_flux: 500 kW/m^2}
    mesh: {levels: [coarse, medium]}  # on the fine mesh the flow does not settle

name: validation-receiver-plate
description: A plate in Haynes 230 at receiver conditions, with Re 18,000 in its channels.
geometry:
  kind: plate
  channels: 12
  channel_length: 80 mm
  channel_width: 0.8 mm
  depth: 0.8 mm
  pitch: 1.4 mm
  layout: Z
  header_width: 9 mm
  header_end_width: 2 mm
solid: {material: haynes-230, cover_thickness: 0.5 mm, back_thickness: 1 mm}
surface: {absorptivity: 0.95, emissivity: 0.88, h_external: 10 W/m^2/K, ambient_temperature: 25 degC}
operating: {pressure: 20 MPa, inlet_temperature: 550 degC, mass_flow: 7 g/s, heat_flux: 800 kW/m^2}
solver: {max_iterations: 700}
report: false

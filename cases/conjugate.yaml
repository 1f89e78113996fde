name: conjugate
description: A metal plate lit from one side, with its losses.
geometry:
  kind: plate
  channels: 10
  channel_length: 20 mm
  channel_width: 1 mm
  depth: 0.5 mm
  pitch: 1.5 mm
  layout: Z
  header_width: 3 mm
  header_end_width: 1.3 mm
solid: {material: haynes-230, cover_thickness: 0.4 mm, back_thickness: 1 mm, margin: 0.5 mm}
surface: {absorptivity: 0.95, emissivity: 0.88, h_external: 10 W/m^2/K, ambient_temperature: 25 degC}
operating:
  pressure: 20 MPa
  inlet_temperature: 823 K
  mass_flow: 1 g/s
  heat_flux: 500 kW/m^2  # incident on the cover

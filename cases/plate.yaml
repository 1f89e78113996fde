# Ten channels between a straight and a tapered pair of headers.
name: plate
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
fluid: CO2
operating:
  pressure: 8.5 MPa
  inlet_temperature: 823 K
  mass_flow: 0.3 g/s
  heat_flux: 100 kW/m^2
physics:
  turbulence: k-epsilon   # as in Zhuang et al. 2023; docs/physics.md says why the default differs
sweep:
  geometry.header_end_width: [3 mm, 1.3 mm]

# yaml-language-server: $schema=study.schema.json
name: quickstart
description: A ten-channel plate with two header tapers at four flows.
geometry:
  kind: plate
  channels: 10
  channel_length: 20 mm
  channel_width: 1 mm
  depth: 0.5 mm
  pitch: 1.5 mm
  layout: Z                 # the ports are at opposite corners
  header_width: 6 mm        # at the port
  header_end_width: 1.5 mm  # at the closed end
fluid: CO2
operating:
  pressure: 20 MPa
  inlet_temperature: 550 degC
  mass_flow: 1 g/s
  heat_flux: 100 kW/m^2     # on every wall
physics:
  turbulence: k-omega-sst
mesh:
  level: coarse
sweep:
  geometry.header_end_width: [1.5 mm, 0.75 mm]
  operating.mass_flow: [0.6 g/s, 0.9 g/s, 1.2 g/s, 1.6 g/s]
pec:
  reference: {geometry.header_end_width: 1.5 mm}
calibration: {}             # fit Nu, f and the 1-D plate model to the results

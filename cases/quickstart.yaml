# yaml-language-server: $schema=study.schema.json
name: quickstart
description: A plate with turbulent channels at receiver conditions, with two header tapers at three flows.
geometry:
  kind: plate
  channels: 5
  channel_length: 25 mm
  channel_width: 0.9 mm
  depth: 0.6 mm
  pitch: 1.5 mm
  layout: Z                 # the ports are at opposite corners
  header_width: 5 mm        # at the port
  header_end_width: 2 mm    # at the closed end
fluid: CO2
operating:
  pressure: 20 MPa
  inlet_temperature: 550 degC
  mass_flow: 1.6 g/s
  heat_flux: 200 kW/m^2     # on every wall
sweep:
  geometry.header_end_width: [2 mm, 1 mm]
  operating.mass_flow: [1.2 g/s, 1.6 g/s, 2.1 g/s]  # Re 8,000 to 15,000
pec:
  reference: {geometry.header_end_width: 2 mm}
calibration: {}             # fit Nu, f and the 1-D plate model to the results

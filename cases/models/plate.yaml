# Ten channels between two headers: how the layout and the headers' taper share out the flow.
model: plate
geometry:
  kind: plate
  channels: 10
  channel_length: 20 mm
  channel_width: 1 mm
  depth: 0.5 mm
  pitch: 1.5 mm
  header_width: 6 mm        # at the port
fluid: CO2
operating: {pressure: 8.5 MPa, inlet_temperature: 823 K, mass_flow: 0.6 g/s, heat_flux: 30 kW/m^2}
# calibration: calibration.json    # made by a plate study; without it the headers are ideal
sweep:
  geometry.layout: [U, Z]
  geometry.header_end_width: [6 mm, 3 mm]

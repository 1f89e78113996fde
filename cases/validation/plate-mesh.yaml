name: validation-plate-mesh
description: The mesh error of a plate in the middle of the range of the shipped calibration.
geometry:
  kind: plate
  channels: 8
  channel_length: 35 mm
  channel_width: 0.9 mm
  depth: 0.55 mm
  pitch: 1.5 mm
  header_width: 8 mm
  header_end_width: 2.75 mm
operating: {pressure: 20 MPa, inlet_temperature: 850 K, reynolds: 4500, heat_flux: 65 kW/m^2}
solver: {max_iterations: 800}
mesh:
  levels: [coarse, medium, fine]
  tolerance: 4%
report: false

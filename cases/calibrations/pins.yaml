name: pins-training
description: The cases behind pins.json.
geometry: {kind: pins, diameter: 1 mm, height: 1.5 mm, longitudinal_pitch: 1.8 mm, transverse_pitch: 2 mm}
operating: {pressure: 20 MPa, inlet_temperature: 900 K, reynolds: 20000, heat_flux: 100 kW/m^2}
solver: {max_iterations: 800}
sample:
  method: latin-hypercube
  count: 20
  seed: 1
  ranges:
    geometry.height: [0.8 mm, 2.2 mm]
    geometry.longitudinal_pitch: [1.6 mm, 2.1 mm]
    geometry.transverse_pitch: [1.8 mm, 2.4 mm]
    operating.inlet_temperature: [800 K, 1050 K]
    operating.reynolds: {low: 4000, high: 40000, scale: log}
calibration: {}

name: validation-tubes
description: A smooth tube at receiver conditions, with each turbulence model.
geometry: {kind: tube, diameter: 4 mm, length: 400 mm}
operating: {pressure: 20 MPa, inlet_temperature: 900 K, reynolds: 10000, heat_flux: 5 kW/m^2}
sweep:
  physics.turbulence: [k-omega-sst, k-epsilon-low-re, k-epsilon]
  operating.reynolds: [10000, 30000, 100000]

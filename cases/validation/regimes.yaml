name: validation-regimes
description: The 2.9:1 duct of Cornish 1928 from laminar to turbulent flow, at default settings.
geometry: {kind: duct, length: 120 mm, width: 1.46 mm, depth: 0.5 mm}
operating: {pressure: 20 MPa, inlet_temperature: 850 K, reynolds: 2000, heat_flux: 1 kW/m^2}
report: false
sweep:
  operating.reynolds: [500, 1000, 1496, 1964, 2400, 2828, 3524, 5000, 7156, 20000, 50000]

name: validation-ducts
description: Laminar ducts of three aspect ratios, at a flux too low to change the properties.
geometry: {kind: duct, length: 80 mm, width: 1 mm, depth: 0.5 mm}
operating: {pressure: 8.5 MPa, inlet_temperature: 823 K, reynolds: 150, heat_flux: 0.05 kW/m^2}
physics: {turbulence: laminar}
mesh:
  levels: [draft, coarse, medium]
sweep:
  geometry.width: [0.5 mm, 1 mm, 2 mm]

name: duct
description: A laminar duct on three meshes. Developed flow has f·Re = 62.19 and Nu = 3.02.
geometry: {kind: duct, length: 40 mm, width: 1 mm, depth: 0.5 mm}
operating: {pressure: 8.5 MPa, inlet_temperature: 823 K, mass_flow: 0.005 g/s, heat_flux: 0.5 kW/m^2}
physics: {turbulence: laminar}
mesh:
  levels: [coarse, medium, fine]

name: validation-conjugate-duct
description: A laminar duct in metal 350 times as conductive as the fluid, which evens out the wall temperature.
geometry: {kind: duct, length: 60 mm, width: 1 mm, depth: 0.5 mm}
solid: {material: haynes-230, cover_thickness: 0.5 mm, back_thickness: 0.5 mm, margin: 0.5 mm}
operating: {pressure: 8.5 MPa, inlet_temperature: 823 K, reynolds: 600, heat_flux: 2 kW/m^2}
physics: {turbulence: laminar}
mesh: {levels: [draft, coarse, medium]}

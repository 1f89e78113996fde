name: validation-accuracy-passages
description: Ducts and fins on the default mesh and two finer ones.
operating: {pressure: 20 MPa, inlet_temperature: 823 K}
mesh: {levels: [coarse, medium, fine]}
report: false
cases:
  - name: laminar-duct
    geometry: {kind: duct, length: 60 mm, width: 1.5 mm, depth: 0.5 mm}
    operating: {reynolds: 1000, heat_flux: 10 kW/m^2}
  - name: square-duct
    geometry: {kind: duct, length: 40 mm, width: 1 mm, depth: 1 mm}
    operating: {reynolds: 8000, heat_flux: 100 kW/m^2}
  - name: fast-duct
    geometry: {kind: duct, length: 40 mm, width: 2 mm, depth: 0.6 mm}
    operating: {reynolds: 30000, heat_flux: 400 kW/m^2}
  - name: triangular-fins
    geometry: {kind: fins, shape: triangular, length: 40 mm, width: 2 mm, depth: 3 mm}
    operating: {reynolds: 8000, wall_temperature: 900 K}
  - name: wavy-fins
    geometry: {kind: fins, shape: wavy, length: 16 mm, width: 2 mm, depth: 3 mm, amplitude: 0.3 mm, wavelength: 8 mm}
    operating: {reynolds: 6000, heat_flux: 40 kW/m^2}
  - name: offset-strips
    geometry:
      {kind: fins, shape: offset-strip, length: 8 mm, width: 2 mm, depth: 3 mm, strip_length: 4 mm, fin_thickness: 0.2 mm}
    operating: {reynolds: 6000, heat_flux: 40 kW/m^2}

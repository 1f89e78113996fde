name: fins
description: One passage of each fin surface, in air at the conditions of a plate-fin receiver.
geometry: {kind: fins, length: 48 mm, width: 2 mm, depth: 3 mm}
fluid: air
operating: {pressure: 25 bar, inlet_temperature: 560 degC, reynolds: 5000, heat_flux: 10 kW/m^2}
cases:
  - {name: rectangular, geometry: {shape: rectangular}}
  - {name: triangular, geometry: {shape: triangular}}
  - {name: wavy, geometry: {shape: wavy, amplitude: 0.3 mm, wavelength: 8 mm}}
  - {name: offset-strip, geometry: {shape: offset-strip, strip_length: 6 mm, fin_thickness: 0.2 mm}}

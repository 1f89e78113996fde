name: zhuang-tubes
description: >-
  The three tube conditions of Zhuang et al. 2023, Fig. 6. The paper gives no inlet temperature or length;
  300 K and 1 m take the fluid across the pseudo-critical line.
geometry: {kind: tube, diameter: 4.5 mm, length: 1 m, lead_in: 0.2 m}
operating: {inlet_temperature: 300 K}
physics: {turbulence: k-omega-sst, fit_tolerance: 3%}
mesh: {level: coarse}  # on a cluster: fine
cases:  # the mass flux is 868, 873 and 874 kg/(m² s)
  - {name: a, operating: {pressure: 9.22 MPa, mass_flow: 13.805 g/s, heat_flux: 231 kW/m^2}}
  - {name: b, operating: {pressure: 9.09 MPa, mass_flow: 13.884 g/s, heat_flux: 216.2 kW/m^2}}
  - {name: c, operating: {pressure: 8.71 MPa, mass_flow: 13.900 g/s, heat_flux: 191.8 kW/m^2}}

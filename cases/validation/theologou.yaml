name: validation-theologou
description: >-
  Run 4MM_HB_77.5_10_20_30_A of Theologou, Mertz, Laurien and Starflinger 2022
  (doi:10.17632/4mvk4nxrkz.1, CC BY 4.0), just above the critical pressure.
geometry: {kind: tube, diameter: 4 mm, length: 2.04 m, lead_in: 0.2 m}
operating: {pressure: 77.63 bar, inlet_temperature: 20.25 degC, mass_flow: 10.08 g/s, heat_flux: 30.56 kW/m^2}
physics:
  turbulence: k-omega-sst
  fit_tolerance: 5%  # no polynomial follows k/cp within 1 % this close to the critical point
post: {stations: 51}

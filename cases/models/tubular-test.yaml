# On-sun runs of the flat test panel (Zheng 2023, Tables 4.7, 5.3 and 5.4), reduced and fitted.
model: tubular-test
runs: ../data/tubular-runs.csv
specific_heat: {water: 4178 J/kg/K, air: 1070 J/kg/K}
two_fluid:
  flat: {optical: FW2, thermal: FA5}
calibrate:
  receiver: tubular-panel.yaml
  fit: [loss_coefficient, h_external]

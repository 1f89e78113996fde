# The exchanger between a sodium receiver and chloride-salt storage (Zheng 2023, Ch. 7).
model: sodium-salt-exchanger
duty: 540 MW
sodium_inlet_temperature: 740 degC
sodium_outlet_temperature: 520 degC
shell_velocity: 1 m/s

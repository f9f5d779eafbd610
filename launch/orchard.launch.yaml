# Another agent in another world: config/orchard.yaml. It takes all the arguments of sim.launch.yaml.
launch:
  - group:
      - let: {name: shipped_name, value: orchard}
      - include:
          file: $(find-pkg-share snn_agent)/launch/sim.launch.yaml

# An agent that learns laws about objects, and does chores: config/house.yaml. It takes all the arguments of sim.launch.yaml.
launch:
  - group:
      - let: {name: shipped_name, value: house}
      - include:
          file: $(find-pkg-share snn_agent)/launch/sim.launch.yaml

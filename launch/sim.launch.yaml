# The agent in a simulated world. This file serves both launchers:
#   snnagent launch sim steps:=1000
#   ros2 launch snn_agent sim.launch.yaml steps:=1000
# An argument that is left "unset" keeps the value from the parameter files.
launch:
  # An include has no scope, so without the group the includer would get these arguments too.
  - group:
      - let: {name: shipped_name, value: house, if: '$(equals "x$(var world unset)" xhouse)'}
      - let: {name: shipped_file, value: "$(find-pkg-share snn_agent)/config/$(var shipped_name sim).yaml"}

      - arg: {name: steps, default: unset, description: "Steps to run; 0 never ends. The world has its own number"}
      - arg: {name: seed, default: unset, description: "Seed of the whole run; 1 unless set"}
      - arg: {name: rate, default: unset, description: "Most steps a second; 0 runs at full speed"}
      - arg: {name: world, default: unset, description: "A world file, or the name of one that ships, such as paper or house"}
      - arg: {name: slip, default: unset, description: "Chance that a move slips aside; the world's own unless set"}
      - arg: {name: miss, default: unset, description: "Chance that the sensors miss a label; the world's own unless set"}
      - arg: {name: "false", default: unset, description: "Chance that they report a label that is absent; the world's own unless set"}
      - arg: {name: plasticity, default: unset, description: "Learning rule; paper unless set"}
      - arg: {name: memory, default: unset, description: "File to load the memory from, if it exists, and to save it to"}
      - arg: {name: record, default: unset, description: "New folder to record the run to, as a rosbag"}
      - arg: {name: spikes, default: unset, description: "CSV file for the spikes of every step, with plasticity paper"}
      - arg: {name: goal, default: unset, description: "Features to plan for, such as '#12' or OK,Sound"}
      - arg: {name: dashboard, default: "false", description: "true serves a web page, slows the run to watch it, and pauses at the end"}
      - arg: {name: dashboard_address, default: unset, description: "HOST:PORT of that page; 127.0.0.1:8642 unless set"}
      - arg: {name: namespace, default: "", description: "Namespace of all nodes"}
      - arg:
          name: params_file
          default: $(var shipped_file)
          description: "Parameter file, applied over the one that ships"

      - node:
          pkg: snn_agent
          exec: recorder
          name: recorder
          namespace: $(var namespace)
          output: screen
          unless: $(equals "x$(var record)" xunset)
          param:
            - from: $(var shipped_file)
            - from: $(var params_file)
            - {name: directory, value: $(var record), type: str}

      - node:
          pkg: snn_agent
          exec: dashboard
          name: dashboard
          namespace: $(var namespace)
          output: screen
          if: $(var dashboard)
          param:
            - from: $(var shipped_file)
            - from: $(var params_file)
            - {name: address, value: $(var dashboard_address), type: str}

      - let: {name: watching_rate, value: unset}
      - let: {name: watching_rate, value: "5.0", if: $(var dashboard)}

      - node:
          pkg: snn_agent
          exec: gridworld
          name: gridworld
          namespace: $(var namespace)
          output: screen
          on_exit: shutdown
          param:
            - from: $(var shipped_file)
            - {name: rate, value: $(var watching_rate)}
            - {name: pause_at_end, value: $(var dashboard), type: bool}
            - {name: wait_for_recorder, value: '$(not-equals "x$(var record)" xunset)', type: bool}
            - {name: chores, value: '$(equals "x$(var goal)" xunset)', type: bool}
            - from: $(var params_file)
            - {name: world, value: $(var world), type: str}
            - {name: slip, value: $(var slip)}
            - {name: miss, value: $(var miss)}
            - {name: "false", value: $(var false)}
            - {name: steps, value: $(var steps)}
            - {name: seed, value: $(var seed)}
            - {name: rate, value: $(var rate)}

      - node:
          pkg: snn_agent
          exec: perception
          name: perception
          namespace: $(var namespace)
          output: screen
          param:
            - from: $(var shipped_file)
            - from: $(var params_file)

      - node:
          pkg: snn_agent
          exec: semantic_memory
          name: semantic_memory
          namespace: $(var namespace)
          output: screen
          param:
            - {name: paper_sizes, value: true}
            - from: $(var shipped_file)
            - from: $(var params_file)
            - {name: seed, value: $(var seed)}
            - {name: plasticity, value: $(var plasticity), type: str}
            - {name: memory, value: $(var memory), type: str}
            - {name: spikes, value: $(var spikes), type: str}

      - node:
          pkg: snn_agent
          exec: decision
          name: decision
          namespace: $(var namespace)
          output: screen
          param:
            - from: $(var shipped_file)
            - from: $(var params_file)
            - {name: seed, value: $(var seed)}
            - {name: goal, value: $(var goal), type: str}

      - node:
          pkg: snn_agent
          exec: motor
          name: motor
          namespace: $(var namespace)
          output: screen
          param:
            - from: $(var shipped_file)
            - from: $(var params_file)

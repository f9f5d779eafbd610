# The agent on a robot, with no simulator. This file serves both launchers:
#   ros2 launch snn_agent robot.launch.yaml params_file:=my_robot.yaml
#   snnagent launch robot params_file:=my_robot.yaml --transport ros2
# An argument that is left "unset" keeps the value from the parameter file.
launch:
  # An include has no scope, so without the group the includer would get these arguments too.
  - group:
      - arg:
          name: params_file
          default: $(find-pkg-share snn_agent)/config/robot.yaml
          description: "Parameter file; start from a copy of config/robot.yaml, which it replaces"
      - arg: {name: seed, default: unset, description: "Seed of the memory and the decisions; 1 unless set"}
      - arg: {name: plasticity, default: unset, description: "Learning rule; evidence unless set"}
      - arg: {name: memory, default: unset, description: "File to load the memory from, if it exists, and to save it to"}
      - arg: {name: record, default: unset, description: "New folder to record the run to, as a rosbag"}
      - arg: {name: goal, default: unset, description: "Features to plan a way to, such as Dock or OK,Sound"}
      - arg: {name: dashboard, default: "false", description: "true serves a web page that shows the agent"}
      - arg: {name: dashboard_address, default: unset, description: "HOST:PORT of that page; 127.0.0.1:8642 unless set"}
      - arg: {name: use_sim_time, default: unset, description: "true takes the time from /clock, for a simulated robot"}
      - arg: {name: namespace, default: "", description: "Namespace of all nodes"}

      # In each node, what stands before the file is a robot's default, and the file can change it.
      - node:
          pkg: snn_agent
          exec: recorder
          name: recorder
          namespace: $(var namespace)
          output: screen
          unless: $(equals "x$(var record)" xunset)
          param:
            - name: topics
              value: [proprioception, features, experience, situation, choice, plan, motor_activity, grid, /rosout, /parameter_events]
            - {name: extra_topics, value: [/diagnostics]}
            - from: $(var params_file)
            - {name: directory, value: $(var record), type: str}
            - {name: use_sim_time, value: $(var use_sim_time)}

      - node:
          pkg: snn_agent
          exec: dashboard
          name: dashboard
          namespace: $(var namespace)
          output: screen
          if: $(var dashboard)
          param:
            - from: $(var params_file)
            - {name: address, value: $(var dashboard_address), type: str}
            - {name: use_sim_time, value: $(var use_sim_time)}

      - node:
          pkg: snn_agent
          exec: perception
          name: perception
          namespace: $(var namespace)
          output: screen
          param:
            - from: $(var params_file)
            - {name: use_sim_time, value: $(var use_sim_time)}

      - node:
          pkg: snn_agent
          exec: semantic_memory
          name: semantic_memory
          namespace: $(var namespace)
          output: screen
          param:
            - {name: plasticity, value: evidence}
            - from: $(var params_file)
            - {name: seed, value: $(var seed)}
            - {name: plasticity, value: $(var plasticity), type: str}
            - {name: memory, value: $(var memory), type: str}
            - {name: use_sim_time, value: $(var use_sim_time)}

      - node:
          pkg: snn_agent
          exec: decision
          name: decision
          namespace: $(var namespace)
          output: screen
          param:
            - {name: curiosity, value: true}
            - from: $(var params_file)
            - {name: seed, value: $(var seed)}
            - {name: goal, value: $(var goal), type: str}
            - {name: use_sim_time, value: $(var use_sim_time)}

      - node:
          pkg: snn_agent
          exec: motor
          name: motor
          namespace: $(var namespace)
          output: screen
          param:
            - {name: base, value: differential}
            - {name: repeat_period, value: 2.0}
            - from: $(var params_file)
            - {name: use_sim_time, value: $(var use_sim_time)}

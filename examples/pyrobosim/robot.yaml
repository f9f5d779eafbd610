# Chores in pyrobosim, through the action execute_action and the service request_world_state of pyrobosim_ros.
#   snnagent launch robot params_file:=examples/pyrobosim/robot.yaml --transport ros2

/**/perception:
  ros__parameters:
    settle: 0.0 # an action's result comes when its work is done
    window: 0.0
    sources:
      world:
        service: request_world_state
        type: pyrobosim_msgs/RequestWorldState
        timeout: 5.0
        atoms:
          - "at({last_visited_location}) for state.robots[] if name == robot"
          - "holding({name}) for state.objects[] if parent == robot"
          - "lies({name},{parent}) for state.objects[] if parent != robot"
          - "is_thing({name}), is_{category}({name}) for state.objects[]"
          # The robot drives to a piece of furniture's surfaces, which pyrobosim calls spawns.
          - "is_place({spawns[]}), is_{category}({spawns[]}) for state.locations[]"
          - "open({spawns[]}) for state.locations[] if is_open == true"
          - "locked({spawns[]}) for state.locations[] if is_locked == true"
          - "battery=dead for state.robots[] if name == robot and battery_level <= 0"
          - "battery=low for state.robots[] if name == robot and battery_level > 0 and battery_level <= 30"
          - "battery=good for state.robots[] if name == robot and battery_level > 30"

# A goal succeeds even if the robot has failed: only the status tells.
# The server aborts a goal that it has not tried, as when it is busy, and that teaches nothing.
/**/motor:
  ros__parameters:
    base: none
    skills:
      go(?is_place):
        action: execute_action
        type: pyrobosim_msgs/ExecuteTaskAction
        fields: {action: {robot: robot, type: navigate, target_location: $1}, realtime_factor: -1.0}
        failure: ["execution_result.status > SUCCESS and execution_result.status < INVALID_ACTION"]
      pick(?is_thing):
        action: execute_action
        type: pyrobosim_msgs/ExecuteTaskAction
        fields: {action: {robot: robot, type: pick, object: $1}}
        failure: ["execution_result.status > SUCCESS and execution_result.status < INVALID_ACTION"]
      place:
        action: execute_action
        type: pyrobosim_msgs/ExecuteTaskAction
        fields: {action: {robot: robot, type: place}}
        failure: ["execution_result.status > SUCCESS and execution_result.status < INVALID_ACTION"]
      open:
        action: execute_action
        type: pyrobosim_msgs/ExecuteTaskAction
        fields: {action: {robot: robot, type: open}}
        failure: ["execution_result.status > SUCCESS and execution_result.status < INVALID_ACTION"]
      close:
        action: execute_action
        type: pyrobosim_msgs/ExecuteTaskAction
        fields: {action: {robot: robot, type: close}}
        failure: ["execution_result.status > SUCCESS and execution_result.status < INVALID_ACTION"]

/**/decision:
  ros__parameters:
    wait_at_goal: true

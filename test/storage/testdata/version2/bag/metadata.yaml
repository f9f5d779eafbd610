rosbag2_bagfile_information:
  version: 5
  storage_identifier: mcap
  duration:
    nanoseconds: 34611315
  starting_time:
    nanoseconds_since_epoch: 1798223636797281289
  message_count: 1220
  topics_with_message_count:
    - topic_metadata:
        name: /actuator_command
        type: snn_agent_msgs/msg/ActuatorCommand
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 122
    - topic_metadata:
        name: /actuator_feedback
        type: snn_agent_msgs/msg/ActuatorFeedback
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /proprioception
        type: snn_agent_msgs/msg/MotorActivity
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /detections
        type: snn_agent_msgs/msg/Detections
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /features
        type: snn_agent_msgs/msg/FeatureSet
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /experience
        type: snn_agent_msgs/msg/Experience
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 1000
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 120
    - topic_metadata:
        name: /situation
        type: snn_agent_msgs/msg/Situation
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /choice
        type: snn_agent_msgs/msg/Choice
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /plan
        type: snn_agent_msgs/msg/Plan
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 1
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 1
    - topic_metadata:
        name: /motor_activity
        type: snn_agent_msgs/msg/MotorActivity
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 121
    - topic_metadata:
        name: /world
        type: snn_agent_msgs/msg/World
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 1
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 1
    - topic_metadata:
        name: /world_status
        type: snn_agent_msgs/msg/WorldStatus
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 256
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 122
    - topic_metadata:
        name: /rosout
        type: rcl_interfaces/msg/Log
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 1000
            reliability: 1
            durability: 1
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 1
    - topic_metadata:
        name: /parameter_events
        type: rcl_interfaces/msg/ParameterEvent
        serialization_format: cdr
        offered_qos_profiles: |-
          - history: 1
            depth: 1000
            reliability: 1
            durability: 2
            deadline:
              sec: 9223372036
              nsec: 854775807
            lifespan:
              sec: 9223372036
              nsec: 854775807
            liveliness: 1
            liveliness_lease_duration:
              sec: 9223372036
              nsec: 854775807
            avoid_ros_namespace_conventions: false
      message_count: 6
  compression_format: ""
  compression_mode: ""
  relative_file_paths:
    - bag_0.mcap
  files:
    - path: bag_0.mcap
      duration:
        nanoseconds: 34611315
      starting_time:
        nanoseconds_since_epoch: 1798223636797281289
      message_count: 1220

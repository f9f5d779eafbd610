/**/perception:
  ros__parameters:
    sources:
      house: {topic: labels, type: std_msgs/String, timeout: 30.0}
    settle: 0.05
    window: 0.1

/**/motor:
  ros__parameters:
    base: none
    skills:
      switch:
        topic: switch
        type: std_msgs/msg/Float64MultiArray
        fields:
          data: [0.5, 2.0]
          layout: {dim: "[{label: hall}]"}
        wait: 0.3
      door:
        service: door/open
        type: std_srvs/srv/SetBool
        fields: {data: true}
      dock:
        action: dock
        type: test_msgs/action/Fibonacci
        fields: "{order: 7}"

/**/semantic_memory:
  ros__parameters:
    plasticity: evidence

/**/decision:
  ros__parameters:
    curiosity: true
    exploration_share: 1.0
    wait_at_goal: true

# The agent for worlds/house.yaml, and for any other house: snnagent launch house
# It is told only what it can try. It learns what each activity needs, and what it does.

/**:
  ros__parameters:
    seek: [""]
    avoid: [""]
    # With no goal, it tests its laws.
    exploration_share: 1.0
    curiosity: true

/**/gridworld:
  ros__parameters:
    world: house

/**/semantic_memory:
  ros__parameters:
    plasticity: evidence
    # ?is_place takes any object x for which is_place(x) holds.
    activities: ["go(?is_place)", "pick(?is_thing)", "place", "open", "close"]
    exclusive: [""]

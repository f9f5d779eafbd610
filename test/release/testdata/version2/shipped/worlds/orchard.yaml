# A picker in an orchard: four moves, trees in the way, and sensors that miss things.
# Fruit lies north of each tree and mud south of it, until the wind turns.
# config/orchard.yaml has the agent to go with it: snnagent launch orchard
name: orchard
start: {x: 0, y: 0}
steps: 6000

moves: {Up: north, Right: east, Down: south, Left: west}

sensors:
  miss: 0.01
  walls: {north: BlockedUp, east: BlockedRight, south: BlockedDown, west: BlockedLeft}

rooms:
  - {name: orchard, x: 0..6, y: 0..4}
  - {name: shed, x: 7..8, y: 0..1}

obstacles:
  - {x: 1, y: 2}
  - {x: 3, y: 2}
  - {x: 5, y: 2}

walls:
  - {side: north, x: 2..4, y: 0}

doors:
  - {name: gate, side: east, x: 6, y: 0}

features:
  - {label: "row {n}", x: 0, y: 0..4}
  - {label: Path, room: orchard, y: 0}
  - {label: Hedge, y: 4}
  - {label: Shade, x: 1..5, y: 2}
  - {label: Fruit, x: 1..5, y: 3}
  - {label: Mud, x: 1..5, y: 1}
  - {label: Indoors, room: shed}
  - {label: Fruit, x: 8, y: 1}

changes:
  - name: gate opens
    at: 2000
    open: [gate]
  - name: wind turns
    at: 4000
    remove: [{label: Fruit, room: orchard}, {label: Mud}]
    add: [{label: Fruit, x: 1..5, y: 1}, {label: Mud, x: 1..5, y: 3}]
  # With no step, a change waits for the apply_change service.
  - name: gate closes
    close: [gate]

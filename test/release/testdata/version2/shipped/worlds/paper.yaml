# The world of Grimaud, Longin and Herzig (arXiv 2411.12308), rebuilt from their text.
# x grows to the east and y to the north. docs/worlds.md describes every key.
name: paper
start: {x: 0, y: 0}
steps: 7048

rooms:
  - {name: room 1, x: -2..2, y: -2..2}
  - {name: room 2, x: 3..8, y: -2..4}

doors:
  - {name: door, side: east, x: 2, y: -1..1}

features:
  - {label: OK, parity: even}
  - {label: KO, parity: odd}
  - {label: "#{n}", room: room 1}
  # The paper names only (-2, -2) as Cold. Three cells fit its tables best.
  - {label: Cold, x: -2, y: -2..0}
  - {label: Sound, room: room 2, y: 3}

changes:
  - name: door opens
    at: 2048
    open: [door]
  - name: Sound moves
    at: 4548
    remove: [{label: Sound}]
    add: [{label: Sound, room: room 2, y: -1}]

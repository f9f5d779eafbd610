# A floor whose cells are named as a robot names them.
name: floor
start: {x: 0, y: 0}
rooms:
  - {name: floor, x: -2..1, y: -1..1}
obstacles:
  - {x: -1, y: 0}
features:
  - {label: cat, x: -2, y: 1}
  - {label: KO, x: 1, y: -1}
  - {label: cell_-2_-1, x: -2, y: -1}
  - {label: cell_-1_-1, x: -1, y: -1}
  - {label: cell_0_-1, x: 0, y: -1}
  - {label: cell_1_-1, x: 1, y: -1}
  - {label: cell_-2_0, x: -2, y: 0}
  - {label: cell_0_0, x: 0, y: 0}
  - {label: cell_1_0, x: 1, y: 0}
  - {label: cell_-2_1, x: -2, y: 1}
  - {label: cell_-1_1, x: -1, y: 1}
  - {label: cell_0_1, x: 0, y: 1}
  - {label: cell_1_1, x: 1, y: 1}

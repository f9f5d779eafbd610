# A maze. The agent senses its eight neighbours, as N:free, N:obstacle or N:food and so on.
# Try: snnagent launch world:=maze plasticity:=evidence goal:=Food
name: maze
map: maze.txt
steps: 2000

# A map alone gives the food's own cell no label. This one makes it easy to name as a goal.
features:
  - {label: Food, x: 7, y: 5}

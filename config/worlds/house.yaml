# A robot with one hand, and things to fetch: snnagent launch house
# It knows nothing at first, so the first chore is slow. The others are about things that it has never met.
# To run a copy: snnagent launch house world:=my_house.yaml. docs/worlds.md lists the keys.
kind: house
name: house
start: hall
steps: 1000

# A door leads both ways. A cupboard starts closed.
rooms:
  - {name: hall, doors: [kitchen, study]}
  - {name: kitchen, surfaces: [table], cupboards: [larder]}
  - {name: study, surfaces: [desk], cupboards: [cabinet]}

things:
  - {name: cup, at: larder}
  - {name: book, at: desk}

changes:
  - name: an apple is bought
    add: [{name: apple, kind: fruit, at: larder}]
    close: [larder]
  - name: a pear is hidden
    add: [{name: pear, kind: fruit, at: cabinet}]
    close: [cabinet]

# Each chore begins when the one before it is done.
chores:
  - goal: lies(cup,desk)
  - after: an apple is bought
    goal: lies(apple,desk)
  - after: a pear is hidden
    goal: is_fruit(?x), lies(?x,table), not lies(pear,cabinet)

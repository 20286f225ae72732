k: {start: 0, end: 3}
resources: &all
  - r1
  - r2
coalition: [a1]
agents:
  - {id: a1, demand: 2, access: *all}
  - a2
a2:
  demand: 1
  access:
    - r7

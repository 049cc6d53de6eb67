Optimal - objective value 7
      0 c1   1   0
      0 x1   1  -5
**    2 x3 0.5   0

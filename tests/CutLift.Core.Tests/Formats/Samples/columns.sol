Model status
Optimal

# Primal solution values
Feasible
Objective 7
# Columns -2
x1 1 0
x3 0.5 2
# Rows 1
c1 1

Columns
 Index Status Lower Upper Primal Dual Type Name
 0 UB 0 1 1 -5 Integer x1
 2 0 inf 0.5 Continuous x3
Rows
 0 -inf 1 1 c1

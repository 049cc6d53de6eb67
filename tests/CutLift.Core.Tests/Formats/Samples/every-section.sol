objective value: 7
# remark
x1 1 (obj:5)
x3 0.5

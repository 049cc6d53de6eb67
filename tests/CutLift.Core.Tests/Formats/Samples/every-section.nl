g3 1 1 0	# problem plan
 5 4 1 1 1	# vars, constraints, objectives, ranges, eqns
 3 1 0 0 0 0	# nonlinear constraints, objectives; complementarity
 0 0
 3 4 2	# nonlinear vars in constraints, objectives, both
 0 1 0 1
 1 0 2 0 0	# binary, integer, nonlinear integer (both, constraints, objectives)
 6 2	# nonzeros in Jacobian, gradients
 0 0
 1 0 0 0 0
F0 1 -1 unused
S0 2 sosno
2 1
3 1
S4 1 ref
3 2.5
S0 1 priority
0 7
V5 1 0	#spread
0 9
o2
n16
v1
C0	#budget
o2
n2
o39
v5
C1
o15
o1
v2
s1
C2
o54
3
o5
o0
v0
v2
n2
o16
o3
v1
l4
o12
2
v2
n1
C3
n0
O0 1
o16
o76
v3
n2
d1
0 0.5
x2
0 1
3 0.25
r
1 13
1 2
0 -9 20
4 1
b
0 0 1
0 0 1
3
2 0
0 0 1
k4
2
4
5
5
J0 3
0 4
1 3
2 0
J3 3
0 1
1 1
4 1
G0 2
0 5
4 2

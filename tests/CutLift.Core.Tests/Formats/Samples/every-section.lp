\ Every part of the format that is read.
Maximize
 gain: 5 oak + 4.5 elm + 3 café[1,2] - 0.25 flow + [ - 2 oak ^2 + 4 oak * elm ] / 2 + 7
Subject To
 load: 2 oak + 3 elm + café[1,2] + 1 <= 5000.5
 band: -1 <= oak - elm + flow <= 1.5
 risk: flow + [ 9 oak ^2 + 16 elm ^2 - count ^2 ] <= 0
 oak + count = 3
 when: elm = 0 -> flow - spare >= -2
Delayed rows
 late: oak + elm <= 1
Bounds
 -inf <= flow <= 1e3
 count <= 8
 spare free
 2 <= lot <= 9
Binaries
 oak elm café[1,2]
Generals
 count
Semi-Continuous
 lot
SOS
 one: S1:: spare:1 lot:2.5
 S2:: oak:3 flow:-1 count:2
End

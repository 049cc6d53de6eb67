\ Typeset operators, and names that hold them.
Maximize
 value: 5×a –2·b + 3 Nord–Süd + area_m² + x(1,2)
Subject To
 r: a–b + [ a×b ] ≤ 4
 s: –∞ ≤ Nord–Süd–x(1,2) ≤ 2
Bounds
 0≤b≤3
 area_m² <= 2
Binaries
 a Nord–Süd
End

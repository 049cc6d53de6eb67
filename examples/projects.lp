\ Choose among eight projects with uncertain, independent costs.
\ The budget of 100 must hold with 99% probability:
\   mean cost + 2.326 * standard deviation of the cost <= 100.
Maximize
 value: 34 bridge + 21 depot + 42 harbour + 18 library + 29 pipeline + 25 school + 38 stadium + 15 tram
Subject To
 budget: 22 bridge + 12 depot + 30 harbour + 10 library + 18 pipeline + 16 school + 24 stadium + 8 tram
   + 2.326 deviation <= 100
 variance: [ 36 bridge ^2 + 4 depot ^2 + 81 harbour ^2 + 1 library ^2 + 25 pipeline ^2 + 4 school ^2
   + 100 stadium ^2 + 9 tram ^2 - deviation ^2 ] <= 0
Binary
 bridge depot harbour library pipeline school stadium tram
End

* Every part of the format that is read.
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 N  gain
 L  load
 G  need
 E  unit      $exactly
DELAYEDROWS
 L  when
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    oak       gain               5.5   load                 3
    café      gain                 4   need              0.25
    MARKER    'MARKER'                 'INTEND'
    wide      gain                -1   unit                 1
 S1 pair      'MARKER'                 'SOSORG'
    tall      unit                 2   when                 1
    lot       when                 3   $a comment
    pair      'MARKER'                 'SOSEND'
RHS
    RHS       load            4000.5   gain               -10
    RHS       unit                 6
RANGES
    RNG       need               2.5
BOUNDS
 UP BND       oak                  3
 MI BND       wide
 UP BND       tall               1e3
 LO BND       lot                  2
 SC BND       lot                  9
 BV BND       open
SOS
 S2 curve
    wide      2
    oak       1
    lot       3
INDICATORS
 IF when      open                 1
QUADOBJ
    oak       oak                 -2
    oak       café                 1
QCMATRIX      load
    oak       wide               0.5
    wide      oak                0.5
CSECTION      bowl      0.0            RQUAD
    wide
    tall
    oak
ENDATA

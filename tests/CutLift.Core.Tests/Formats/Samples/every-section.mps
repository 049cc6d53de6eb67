* Every part of the format that is read.
NAME          SAMPLE
OBJSENSE
    MAX
ROWS
 N  gain
 L  load
 G  need
 E  unit
COLUMNS
    MARKER    'MARKER'                 'INTORG'
    oak       gain               5.5   load                 3
    café      gain                 4   need              0.25
    MARKER    'MARKER'                 'INTEND'
    wide      gain                -1   unit                 1
    tall      unit                 2
RHS
    RHS       load            4000.5   gain               -10
    RHS       unit                 6
RANGES
    RNG       need               2.5
BOUNDS
 UP BND       oak                  3
 MI BND       wide
 UP BND       tall               1e3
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

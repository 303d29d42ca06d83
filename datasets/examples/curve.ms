# The twisted cubic: infinitely many solutions.
x, y, z
65521
y - x^2,
z - x^3

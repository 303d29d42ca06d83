# Two hyperbolas that meet only at infinity.
x, y
65521
x*y - 1,
x*y - 2

# A circle and a hyperbola: (3, 4), (4, 3) and their opposites.
x, y
65521
x^2 + y^2 - 25,
x*y - 12

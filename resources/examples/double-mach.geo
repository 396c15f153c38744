// A box whose floor is a wall from x = 1/6 on. gmsh -2 -format msh41 -bin double-mach.geo
h = 0.0625;
Point(1) = {0, 0, 0, h}; Point(2) = {1 / 6, 0, 0, h}; Point(3) = {3.2, 0, 0, h};
Point(4) = {3.2, 1, 0, h}; Point(5) = {0, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
Curve Loop(1) = {1:5}; Plane Surface(1) = {1};
Physical Curve("inlet") = {1, 4, 5}; Physical Curve("outlet") = {3}; Physical Curve("wall") = {2};
Physical Surface("gas") = {1};

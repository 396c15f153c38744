// A wind tunnel with a step. gmsh -2 -format msh41 -bin forward-step.geo
h = 0.2 / 3;
Point(1) = {0, 0, 0, h}; Point(2) = {0.6, 0, 0, h}; Point(3) = {0.6, 0.2, 0, h};
Point(4) = {3, 0.2, 0, h}; Point(5) = {3, 1, 0, h}; Point(6) = {0, 1, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 6}; Line(6) = {6, 1};
Curve Loop(1) = {1:6}; Plane Surface(1) = {1};
Physical Curve("inlet") = {6}; Physical Curve("outlet") = {4}; Physical Curve("wall") = {1, 2, 3, 5};
Physical Surface("gas") = {1};

// The air around an orifice 10 mm across, in metres. The cells are smallest where the jet is. gmsh -2 -format msh22 jet.geo
h = 0.005 / 3;
Point(1) = {0, 0, 0, h}; Point(2) = {0.07, 0, 0, 1.5 * h}; Point(3) = {0.07, 0.035, 0, 3 * h}; Point(4) = {0, 0.035, 0, 3 * h};
Point(5) = {0, 0.005, 0, h};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 5}; Line(5) = {5, 1};
Curve Loop(1) = {1:5}; Plane Surface(1) = {1};
Field[1] = Box; Field[1].VIn = h; Field[1].VOut = 3 * h; Field[1].XMax = 0.036; Field[1].YMax = 0.013; Field[1].Thickness = 0.03;
Background Field = 1; Mesh.MeshSizeExtendFromBoundary = 0;
Physical Curve("axis", 1) = {1}; Physical Curve("air", 2) = {2, 3}; Physical Curve("wall", 3) = {4}; Physical Curve("orifice", 4) = {5};
Physical Surface("gas", 5) = {1};

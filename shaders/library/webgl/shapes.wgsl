// #include ../depth-single.wgsl ../depth-resolve.wgsl ../depth-buffer.wgsl ../drape.wgsl ../pixel-slope.wgsl ../shape-plane.wgsl ../shape-chords.wgsl ../shape-fill.wgsl ../shape-line.wgsl ../shape-layers.wgsl ../shape-tiles.wgsl

// As the switches of scripts/wgsl-to-glsl.ts, which shape-pick.wgsl has constants for.
var<private> filled: bool;
var<private> lined: bool;
var<private> dashed: bool;
var<private> manyPlanes: bool;

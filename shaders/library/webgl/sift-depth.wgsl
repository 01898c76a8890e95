// #include ../depth-single.wgsl ../depth-resolve.wgsl ../sift-depth.wgsl ../fullscreen.wgsl

alias EarlierTexture = texture_2d<f32>;

// #include ../depth-single.wgsl ../depth-resolve.wgsl ../depth-buffer.wgsl ../pixel-slope.wgsl ../drape.wgsl ../disc.wgsl ../disc-reach.wgsl ../disc-tiles.wgsl

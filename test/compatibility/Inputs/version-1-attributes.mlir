// The attributes that `version-1.mlir` lacks, as version 1 of the dialect prints them. Never edit this file.

module attributes {arr.mapped = {functions = {main = (tensor<8xi32, #arr.facts<mapping = <[block on 0]>>>) -> ()}, grid = array<i64: 2, 2>}, arr.settings = {cpu = "x86-64-v3", disable = "symmetry,rewrite,fuse,layout,vectorize", fp = "fast", grid = "2x2", remarks = "true", unchecked = "true"}} {
  func.func private @access(tensor<2x2x2x2x2xf32, #arr.facts<access = [replicator, director, sequencer, collector, locator]>>)
  func.func @main(%arg0: tensor<4xindex>, %arg1: index) attributes {arr.entry} {
    %0 = arr.extract %arg0[%arg1] {arr.gathered} : tensor<4xindex>
    %1 = arr.update %arg0 (%arg2 < 4) : tensor<4xindex> attributes {arr.on = #arr.mapping<[block on 0]>} {
      arr.assign %0 at [%arg2] : index
    }
    return
  }
}

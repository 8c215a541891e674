// The whole `arr` dialect.

include "ArrSkeletonOps.td"
include "ArrIndexSpaceOps.td"
include "ArrCommonOps.td"
include "ArrMemoryOps.td"

// The whole `arr` dialect.

include "ArrSkeletonOps.td"
include "ArrSequenceOps.td"
include "ArrFacts.td"
include "ArrSchedule.td"
include "ArrSymmetryOps.td"
include "ArrIndexSpaceOps.td"
include "ArrCommonOps.td"
include "ArrMemoryOps.td"
include "ArrKernelOps.td"
include "ArrDistributionOps.td"

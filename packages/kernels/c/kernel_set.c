// All kernels for one instruction set. The build compiles this file once for each, naming the table KERNEL_SET.
#include "call.h"

// The parts that kernels share, each building on those before it.
#include "kernels/simd.h"
#include "kernels/tasks.h"
#include "kernels/loops.h"
#include "kernels/indices.h"
#include "kernels/finish.h"
#include "kernels/products.h"

#include "kernels/dense.h"
#include "kernels/sparse.h"
#include "kernels/diffusion.h"
#include "kernels/elementwise.h"
#include "kernels/normalise.h"
#include "kernels/batch_norm.h"
#include "kernels/heads.h"
#include "kernels/attention.h"
#include "kernels/attention_gradient.h"
#include "kernels/statistics.h"
#include "kernels/flow.h"
#include "kernels/sas.h"
#include "kernels/probe.h"
#include "kernels/units.h"
#include "kernels/packed.h"
#include "kernels/descent.h"
#include "kernels/gumbel.h"
#include "kernels/loss.h"
#include "kernels/adam.h"

const Kernel KERNEL_SET[] = {
    {"denseProduct", dense_product},
    {"sparseProduct", sparse_product},
    {"diffusion", diffusion},
    {"finish", finish_matrix},
    {"finishGradient", finish_gradient},
    {"arithmetic", arithmetic},
    {"layerNorm", layer_norm},
    {"layerNormGradient", layer_norm_gradient},
    {"columnMoments", column_moments},
    {"batchNorm", batch_norm},
    {"batchNormGradient", batch_norm_gradient},
    {"attention", attention},
    {"attentionGradient", attention_gradient},
    {"neighbourStatistics", neighbour_statistics},
    {"neighbourStatisticsGradient", neighbour_statistics_gradient},
    {"radialFlow", radial_flow},
    {"radialFlowGradient", radial_flow_gradient},
    {"sasStep", sas_step},
    {"sasStepGradient", sas_step_gradient},
    {"sasStepRows", sas_step_rows},
    {"freezeRows", freeze_rows},
    {"packRows", pack_rows},
    {"readUnits", read_units},
    {"gumbelExit", gumbel_exit},
    {"gumbelExitGradient", gumbel_exit_gradient},
    {"crossEntropy", cross_entropy},
    {"squaredError", squared_error},
    {"adam", adam},
    {NULL, NULL},
};

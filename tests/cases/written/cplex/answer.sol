<?xml version = "1.0" encoding="UTF-8" standalone="yes"?>
<CPLEXSolution version="1.2">
 <header
   problemName=""
   objectiveValue="29.575757575757578"
   solutionTypeValue="1"
   solutionTypeString="basic"
   solutionStatusValue="1"
   solutionStatusString="optimal"
   solutionMethodString="dual"
   primalFeasible="1"
   dualFeasible="1"
   simplexIterations="2"
   writeLevel="1"/>
 <quality
   epRHS="9.9999999999999995e-07"
   epOpt="9.9999999999999995e-07"
   maxPrimalInfeas="0"
   maxDualInfeas="0"
   maxPrimalResidual="3.5527136788005009e-15"
   maxDualResidual="1.27675647831893e-15"
   maxX="5"
   maxPi="1.1363636363636367"
   maxSlack="4.8333333333333339"
   maxRedCost="10.136363636363637"
   kappa="6.9191919191919187"/>
 <linearConstraints>
  <constraint name="cap-1" index="0" status="LL" slack="0" dual="1.1363636363636367"/>
  <constraint name="band[a,b]" index="1" status="LL" slack="0" dual="-0.075757575757575468"/>
  <constraint name="link-&gt;2" index="2" status="LL" slack="0" dual="-0.33333333333333331"/>
  <constraint name="floor" index="3" status="BS" slack="-4.8333333333333339" dual="0"/>
 </linearConstraints>
 <variables>
  <variable name="route-1" index="0" status="BS" value="4.3181818181818192" reducedCost="0"/>
  <variable name="a+b" index="1" status="BS" value="1.7727272727272729" reducedCost="0"/>
  <variable name="a-&gt;b" index="2" status="BS" value="-1.4393939393939397" reducedCost="0"/>
  <variable name="ship[north,k[2]]" index="3" status="UL" value="-1" reducedCost="2.4696969696969702"/>
  <variable name="e1" index="4" status="LL" value="-5" reducedCost="-0.17424242424242453"/>
  <variable name="x.y" index="5" status="LL" value="0" reducedCost="-10.136363636363637"/>
  <variable name="unused" index="6" status="LL" value="0" reducedCost="0"/>
 </variables>
</CPLEXSolution>

<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="22" failures="1" errors="0" time="2268.79">
  <testsuite name="credip fuzz" tests="22" failures="1" errors="0" skipped="0" time="2268.79" timestamp="2026-12-21T16:40:45">
    <properties>
      <property name="engine" value="credip 0.1.0"/>
      <property name="seed" value="20261221"/>
      <property name="repeat" value="credip fuzz --seed 20261221 --runs 400000 --shard 1/2"/>
    </properties>
    <testcase classname="credip.laws" name="adequacy"><system-out>Equivalence of Semantics: 126835 passed, 0 failed, 120 skipped (the chain explored too little 77, limit 42, unsupported 1)</system-out></testcase>
    <testcase classname="credip.laws" name="sampling"><system-out>Equivalence of Semantics: 4698 passed, 0 failed, 2 skipped (the chain explored too little 2)</system-out></testcase>
    <testcase classname="credip.laws" name="queries"><system-out>Probabilities and moments of a generating function: 126828 passed, 0 failed, 127 skipped (the chain explored too little 78, limit 46, unsupported 3)</system-out></testcase>
    <testcase classname="credip.laws" name="mass"><system-out>Programs map extended generating functions to extended generating functions: 126912 passed, 0 failed, 43 skipped (limit 42, unsupported 1)</system-out></testcase>
    <testcase classname="credip.laws" name="linearity"><system-out>Linearity of the semantics: 4485 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="pass-through"><system-out>Error Term Pass-Through: 4485 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="bounds"><system-out>Continuity of the semantics: 2292 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="parameters"><system-out>Parametric generating functions: 7553 passed, 0 failed, 3 skipped (limit 3)</system-out></testcase>
    <testcase classname="credip.laws" name="optimum"><system-out>Parametric generating functions: 2308 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="unrolling"><system-out>Continuity of the semantics: a loop is the limit of its unrollings: 3091 passed, 0 failed, 3 skipped (limit 3)</system-out></testcase>
    <testcase classname="credip.laws" name="unfolding"><system-out>A loop is a fixed point of its unfolding: 3093 passed, 0 failed, 1 skipped (limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="solved-loops"><system-out>A loop is the least fixed point of its unfolding: 3093 passed, 0 failed, 1 skipped (limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="termination"><system-out>Lossless ePGF Transformers: 13669 passed, 0 failed, 76 skipped (termination unknown 76)</system-out></testcase>
    <testcase classname="credip.laws" name="second-order"><system-out>eSOP Semantics: 4464 passed, 0 failed, 18 skipped (unknown 16, the chain explored too little 2)</system-out></testcase>
    <testcase classname="credip.laws" name="equivalence-is-sound"><system-out>eSOP Characterization: 15088 passed, 0 failed, 117 skipped (unknown 117)</system-out></testcase>
    <testcase classname="credip.laws" name="equivalence-is-complete"><system-out>Decidability of Equivalence: 7430 passed, 0 failed, 63 skipped (unknown 63)</system-out></testcase>
    <testcase classname="credip.laws" name="counterexamples-are-real"><system-out>eSOP Characterization: 14139 passed, 0 failed, 4156 skipped (no counterexample 4,034, unknown 117, a difference that the chain cannot see 5)</system-out></testcase>
    <testcase classname="credip.laws" name="invariants"><system-out>Loop Invariants: 10636 passed, 0 failed, 19 skipped (unknown 18, a difference that the chain cannot see 1)</system-out></testcase>
    <testcase classname="credip.laws" name="park-induction"><system-out>Park&#39;s lemma: 2220 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="annotations"><failure message="2345 passed, 1 failed, 23 skipped (the chain explored too little 23)">annotations: invariant not checked (1 case)
    nat x
    while (x) { x := (x + 1) : 2/3 + (x - 1) : 1/3 } invariant {
      if (x = 94) { observe(0) }
      if (binomial(x, 1/2)) { abort }
      x := 0
    }
  spelling: no-else
  expected: an `invariant` error: from x = 94, Pr[x = 0] in [5.048709793120602e-29, 0.9654930534820453] on the left and Pr[x = 0] = 0 on the right
  actual:   an answer
  replay:   credip replay corpus/annotations-b849be9b31be.json</failure><system-out>Loop Invariants: 2345 passed, 1 failed, 23 skipped (the chain explored too little 23)</system-out></testcase>
    <testcase classname="credip.laws" name="synthesis"><system-out>Parameter synthesis by second-order series: 7605 passed, 0 failed, 74 skipped (unknown 73, limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="round-trip"><system-out>Syntax of the language: 2973 passed, 0 failed, 0 skipped</system-out></testcase>
  </testsuite>
</testsuites>

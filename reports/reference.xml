<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="22" failures="0" errors="0" time="516.84">
  <testsuite name="credip fuzz" tests="22" failures="0" errors="0" skipped="0" time="516.84" timestamp="2026-12-21T17:23:26">
    <properties>
      <property name="engine" value="credip 0.1.0"/>
      <property name="seed" value="122126"/>
      <property name="repeat" value="credip fuzz --seed 122126 --runs 50000"/>
    </properties>
    <testcase classname="credip.laws" name="adequacy"><system-out>Equivalence of Semantics: 31574 passed, 0 failed, 23 skipped (the chain explored too little 17, limit 6)</system-out></testcase>
    <testcase classname="credip.laws" name="sampling"><system-out>Equivalence of Semantics: 1208 passed, 0 failed, 1 skipped (the chain explored too little 1)</system-out></testcase>
    <testcase classname="credip.laws" name="queries"><system-out>Probabilities and moments of a generating function: 31573 passed, 0 failed, 24 skipped (the chain explored too little 17, limit 7)</system-out></testcase>
    <testcase classname="credip.laws" name="mass"><system-out>Programs map extended generating functions to extended generating functions: 31591 passed, 0 failed, 6 skipped (limit 6)</system-out></testcase>
    <testcase classname="credip.laws" name="linearity"><system-out>Linearity of the semantics: 1167 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="pass-through"><system-out>Error Term Pass-Through: 1167 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="bounds"><system-out>Continuity of the semantics: 579 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="parameters"><system-out>Parametric generating functions: 1868 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="optimum"><system-out>Parametric generating functions: 573 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="unrolling"><system-out>Continuity of the semantics: a loop is the limit of its unrollings: 773 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="unfolding"><system-out>A loop is a fixed point of its unfolding: 773 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="solved-loops"><system-out>A loop is the least fixed point of its unfolding: 773 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="termination"><system-out>Lossless ePGF Transformers: 3429 passed, 0 failed, 20 skipped (termination unknown 20)</system-out></testcase>
    <testcase classname="credip.laws" name="second-order"><system-out>eSOP Semantics: 1119 passed, 0 failed, 4 skipped (unknown 4)</system-out></testcase>
    <testcase classname="credip.laws" name="equivalence-is-sound"><system-out>eSOP Characterization: 3778 passed, 0 failed, 19 skipped (unknown 19)</system-out></testcase>
    <testcase classname="credip.laws" name="equivalence-is-complete"><system-out>Decidability of Equivalence: 1899 passed, 0 failed, 8 skipped (unknown 8)</system-out></testcase>
    <testcase classname="credip.laws" name="counterexamples-are-real"><system-out>eSOP Characterization: 3558 passed, 0 failed, 993 skipped (no counterexample 970, unknown 19, a difference that the chain cannot see 4)</system-out></testcase>
    <testcase classname="credip.laws" name="invariants"><system-out>Loop Invariants: 2692 passed, 0 failed, 3 skipped (unknown 3)</system-out></testcase>
    <testcase classname="credip.laws" name="park-induction"><system-out>Park&#39;s lemma: 573 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="annotations"><system-out>Loop Invariants: 546 passed, 0 failed, 6 skipped (the chain explored too little 5, limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="synthesis"><system-out>Parameter synthesis by second-order series: 1879 passed, 0 failed, 26 skipped (unknown 26)</system-out></testcase>
    <testcase classname="credip.laws" name="round-trip"><system-out>Syntax of the language: 796 passed, 0 failed, 0 skipped</system-out></testcase>
  </testsuite>
</testsuites>

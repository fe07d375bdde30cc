<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="24" failures="0" errors="0" time="675.18">
  <testsuite name="credip fuzz" tests="24" failures="0" errors="0" skipped="0" time="675.18" timestamp="2026-12-23T05:58:01">
    <properties>
      <property name="engine" value="credip 0.2.0"/>
      <property name="seed" value="70333"/>
      <property name="repeat" value="credip fuzz --seed 70333 --runs 100000"/>
    </properties>
    <testcase classname="credip.laws" name="adequacy"><system-out>Equivalence of Semantics: 61935 passed, 0 failed, 579 skipped (the oracles&#39; interval is too wide 452, the engine&#39;s interval is too wide 98, limit 29)</system-out></testcase>
    <testcase classname="credip.laws" name="sampling"><system-out>Equivalence of Semantics: 3442 passed, 0 failed, 14 skipped (the oracles&#39; interval is too wide 13, the engine&#39;s interval is too wide 1)</system-out></testcase>
    <testcase classname="credip.laws" name="queries"><system-out>Probabilities and moments of a generating function: 61923 passed, 0 failed, 591 skipped (the engine&#39;s interval is too wide 340, the oracles&#39; interval is too wide 211, limit 24, beyond the oracles 15, unsupported 1)</system-out></testcase>
    <testcase classname="credip.laws" name="mass"><system-out>Programs map extended generating functions to extended generating functions: 40875 passed, 0 failed, 42 skipped (the engine&#39;s interval is too wide 31, limit 11)</system-out></testcase>
    <testcase classname="credip.laws" name="linearity"><system-out>Linearity of the semantics: 1492 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="pass-through"><system-out>Error Term Pass-Through: 1492 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="bounds"><system-out>Continuity of the semantics: 698 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="parameters"><system-out>Parametric generating functions: 2426 passed, 0 failed, 1 skipped (limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="optimum"><system-out>Parametric generating functions: 2300 passed, 0 failed, 567 skipped (unsupported 271, nothing to compare 208, the oracles&#39; interval is too wide 65, no posterior 18, a pole at the parameters&#39; values 4, limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="unrolling"><system-out>Continuity of the semantics: a loop is the limit of its unrollings: 728 passed, 0 failed, 234 skipped (the engine&#39;s interval is too wide 226, limit 8)</system-out></testcase>
    <testcase classname="credip.laws" name="unfolding"><system-out>A loop is a fixed point of its unfolding: 957 passed, 0 failed, 5 skipped (the engine&#39;s interval is too wide 4, limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="solved-loops"><system-out>A loop is the least fixed point of its unfolding: 938 passed, 0 failed, 24 skipped (the oracles&#39; interval is too wide 21, the engine&#39;s interval is too wide 2, limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="termination"><system-out>Lossless ePGF Transformers: 6352 passed, 0 failed, 366 skipped (termination unknown 289, the oracles&#39; interval is too wide 77)</system-out></testcase>
    <testcase classname="credip.laws" name="second-order"><system-out>eSOP Semantics: 1457 passed, 0 failed, 5 skipped (unknown 5)</system-out></testcase>
    <testcase classname="credip.laws" name="equivalence-is-sound"><system-out>eSOP Characterization: 4836 passed, 0 failed, 43 skipped (unknown 30, the oracles&#39; interval is too wide 8, a difference that the oracles cannot see 5)</system-out></testcase>
    <testcase classname="credip.laws" name="equivalence-is-complete"><system-out>Decidability of Equivalence: 2430 passed, 0 failed, 20 skipped (unknown 20)</system-out></testcase>
    <testcase classname="credip.laws" name="counterexamples-are-real"><system-out>eSOP Characterization: 5782 passed, 0 failed, 43 skipped (unknown 30, the oracles&#39; interval is too wide 8, a difference that the oracles cannot see 5)</system-out></testcase>
    <testcase classname="credip.laws" name="invariants"><system-out>Loop Invariants: 3354 passed, 0 failed, 9 skipped (unknown 6, a difference that the oracles cannot see 3)</system-out></testcase>
    <testcase classname="credip.laws" name="park-induction"><system-out>Park&#39;s lemma: 764 passed, 0 failed, 0 skipped</system-out></testcase>
    <testcase classname="credip.laws" name="annotations"><system-out>Loop Invariants: 529 passed, 0 failed, 172 skipped (the oracles&#39; interval is too wide 171, limit 1)</system-out></testcase>
    <testcase classname="credip.laws" name="synthesis"><system-out>Parameter synthesis by second-order series: 2301 passed, 0 failed, 65 skipped (unknown 45, limit 20)</system-out></testcase>
    <testcase classname="credip.laws" name="round-trip"><system-out>Syntax of the language: 2459 passed, 0 failed, 2 skipped (the engine&#39;s interval is too wide 2)</system-out></testcase>
    <testcase classname="credip.laws" name="assumptions"><system-out>Parametric generating functions: 7327 passed, 0 failed, 429 skipped (unknown 159, unsupported 128, the oracles&#39; interval is too wide 64, the engine&#39;s interval is too wide 48, nothing to compare 28, limit 2)</system-out></testcase>
    <testcase classname="credip.laws" name="refusal"><system-out>Syntax and semantics of the language: 5775 passed, 0 failed, 0 skipped</system-out></testcase>
  </testsuite>
</testsuites>

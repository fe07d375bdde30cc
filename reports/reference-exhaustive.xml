<?xml version="1.0" encoding="UTF-8"?>
<testsuites tests="1" failures="0" errors="0" time="1913.89">
  <testsuite name="credip fuzz" tests="1" failures="0" errors="0" skipped="0" time="1913.89" timestamp="2026-12-21T16:25:59">
    <properties>
      <property name="engine" value="credip 0.1.0"/>
      <property name="seed" value="0"/>
      <property name="repeat" value="credip fuzz --exhaustive 4 --runs 1005881 --law adequacy"/>
    </properties>
    <testcase classname="credip.laws" name="adequacy"><system-out>Equivalence of Semantics: 1005405 passed, 0 failed, 476 skipped (the chain explored too little 476)</system-out></testcase>
  </testsuite>
</testsuites>

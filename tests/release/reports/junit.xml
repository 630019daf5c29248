<?xml version="1.0" encoding="UTF-8"?>
<testsuites name="dgvem" tests="1" failures="0" errors="0" skipped="0">
  <testsuite name="outputs" tests="1" failures="0" errors="0" skipped="0">
    <properties><property name="title" value="Every kind of golden file"/></properties>
    <testcase classname="outputs" name="golden files"><system-out>These results are now the golden files.</system-out></testcase>
  </testsuite>
</testsuites>

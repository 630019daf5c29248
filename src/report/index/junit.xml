<?xml version="1.0" encoding="UTF-8"?>
{# Jenkins' junit-10.xsd allows `skipped` on a suite, but not on the root. #}
<testsuites name="dgvem" tests="{{ total.tests }}" failures="{{ total.failures }}" errors="{{ total.errors }}">
{% for suite in suites %}
  {% set name, count = suite.name | one_line, suite.count %}
  <testsuite name="{{ name }}" tests="{{ count.tests }}" failures="{{ count.failures }}" errors="{{ count.errors }}" skipped="{{ count.skipped }}">
    <properties><property name="title" value="{{ suite.title | one_line }}"/></properties>
  {% for case in suite.cases %}
    <testcase classname="{{ name }}" name="{{ case.name | one_line }}">
    {% if case.outcome == "passed" %}
      <system-out>{{ case.message }}</system-out>
    {% else %}
      <{{ case.outcome }} message="{{ case.message | first_line }}">{{ case.message }}</{{ case.outcome }}>
    {% endif %}
    </testcase>
  {% endfor %}
  </testsuite>
{% endfor %}
</testsuites>

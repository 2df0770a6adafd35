"""Requirements, designs and verdicts as SysML v2 text."""

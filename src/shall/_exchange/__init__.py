"""Requirements to and from other tools: ReqIF, tables, SysML v2."""

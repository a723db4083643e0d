"""The Dear ImGui side of the window. Only this package imports slimgui."""

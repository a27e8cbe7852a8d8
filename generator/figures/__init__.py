"""Figures. `scene` finds the numbers with numpy and scipy; `gallery` draws them with matplotlib."""

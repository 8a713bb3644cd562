"""The segmentation methods. ``segment.segment`` runs any of them."""

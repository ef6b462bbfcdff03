<span class="badge" title="These figures were recorded in the field, and not simulated.">Observed</span>

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: 5px;
    background: var(--observed-ground);
    color: var(--observed);
    font-size: 11.5px;
    font-weight: 600;
  }
  span::before {
    content: '';
    width: 6.5px;
    height: 6.5px;
    background: currentColor;
    rotate: 45deg;
  }
</style>

import type { LucideIcon } from 'lucide-react';
import type { ComponentProps, ReactNode } from 'react';

type ButtonProps = ComponentProps<'button'> & { look?: 'plain' | 'primary' | 'quiet' };

export function Button({ look = 'plain', className = '', ...props }: ButtonProps): ReactNode {
  return <button type="button" className={`button ${look} ${className}`} {...props} />;
}

export function IconButton({
  icon: Icon,
  label,
  className = '',
  ...props
}: ButtonProps & { icon: LucideIcon; label: string }): ReactNode {
  return (
    <Button look="quiet" className={`icon ${className}`} aria-label={label} {...props}>
      <Icon size={15} aria-hidden />
    </Button>
  );
}
